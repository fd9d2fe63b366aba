#include "heading.h"

#include "number.h"

#include <string.h>

enum {
    TITLE_NUMBERS = 8,   /* a title holds no more numbers than this */
    SURELY_COLUMNS = 16, /* this many values never count 1, 2, 3, … by chance */
    LABEL_FIELDS = 2     /* as in "H =" */
};

/* What the fields of a line are. */
struct census {
    size_t fields, numbers, words; /* the rest are damaged numbers */
    size_t values;                 /* fields, with each digit of a long binary one */
    size_t counted;                /* the fields, after any label, that count up by one */
    double count_start;
    bool labelled, has_label_field;
    char separator;
    sg_field first_bad;
};

static bool is_one_of(const sg_field *field, const char *const *words)
{
    while (*words && !sg_equals_word(field->text, field->length, *words)) {
        words++;
    }
    return *words != NULL;
}

static bool is_damaged_number(const sg_field *field)
{
    static const char *const missing[] = {"na", "n/a", "#n/a", "null", "none", "-", "?", NULL};
    if (is_one_of(field, missing) ||
        (field->text[0] == '#' && field->text[field->length - 1] == '!')) {
        return true;
    }
    size_t digits = 0;
    size_t letters = 0;
    for (size_t i = 0; i < field->length; i++) {
        const int lower = field->text[i] | 0x20;
        digits += sg_is_digit(field->text[i]);
        letters += lower >= 'a' && lower <= 'z';
    }
    const bool starts_as_number = strchr("+-.0123456789", field->text[0]);
    return digits > 0 && (starts_as_number ? digits >= letters : 4 * digits >= 3 * field->length);
}

static bool names_row_numbers(const sg_field *field)
{
    static const char *const names[] = {"frame", "index", "idx", "id", "row", "no", "nr", NULL};
    return is_one_of(field, names);
}

/* Whether names such as llr0, llr1, llr10, llr2 differ only in a number, and that ever falls. */
static bool names_are_shuffled(sg_fields fields)
{
    sg_field first = {0};
    size_t first_stem = 0;
    double previous = 0;
    bool falls = false;
    for (sg_field field; sg_fields_next(&fields, &field);) {
        if (!first.text && names_row_numbers(&field)) {
            continue;
        }
        size_t stem = 0;
        while (stem < field.length && !sg_is_digit(field.text[stem])) {
            stem++;
        }
        if (!first.text) {
            first = field;
            first_stem = stem;
        }
        if (stem == 0 || stem == field.length || stem != first_stem ||
            memcmp(field.text, first.text, stem) != 0) {
            return false;
        }
        double number = 0;
        for (size_t i = stem; i < field.length && sg_is_digit(field.text[i]); i++) {
            number = 10 * number + (field.text[i] - '0');
        }
        falls |= number < previous;
        previous = number;
    }
    return falls;
}

static void count_number(struct census *census, const sg_field *field, double value)
{
    if (census->numbers++ == 0) {
        census->count_start = value;
    }
    census->counted += (census->count_start == 0 || census->count_start == 1) &&
                       !sg_field_decimal_mark(field) &&
                       value == census->count_start + (double)(census->numbers - 1);
    if (field->length >= TITLE_NUMBERS && sg_field_is_binary(field)) {
        census->values += field->length - 1;
    }
}

static struct census take_census(sg_fields fields)
{
    struct census census = {0};
    for (sg_field field; sg_fields_next(&fields, &field); census.fields++, census.values++) {
        if (census.fields == 0) {
            census.has_label_field = names_row_numbers(&field);
            census.labelled =
                census.has_label_field || (field.separator != ' ' && field.separators == 1);
        }
        census.separator = field.separator;
        double value = 0;
        const char mark = sg_field_decimal_mark(&field) == ',' ? ',' : '.';
        if (sg_parse_number(field.text, field.length, mark, &value) != SG_NUMBER_MALFORMED) {
            count_number(&census, &field, value);
            continue;
        }
        bool truth = false;
        if (sg_field_is_truth(&field, &truth)) {
            census.numbers++;
            continue;
        }
        census.words += !is_damaged_number(&field);
        if (!census.first_bad.text) {
            census.first_bad = field;
        }
    }
    return census;
}

/* pandas heads its columns 0,1,2,…, which could also be a row of LLRs. */
static bool numbers_its_columns(sg_heading *heading, const struct census *census, uint64_t line,
                                bool bits)
{
    if (census->counted == 0 || census->counted + census->has_label_field != census->fields) {
        return false;
    }
    const bool from_zero = census->count_start == 0;
    if (census->labelled && from_zero) {
        return true;
    }
    if (census->counted < 3) {
        return false;
    }
    if (bits || census->has_label_field) {
        return true;
    }
    heading->counting_line = line;
    heading->counting_line_skipped =
        census->counted >= SURELY_COLUMNS || (from_zero && census->separator != ' ');
    return heading->counting_line_skipped;
}

bool sg_heading_take(sg_heading *heading, sg_fields fields, uint64_t line, bool bits)
{
    const struct census census = take_census(fields);
    if (census.fields == 0) {
        return true;
    }
    if (!numbers_its_columns(heading, &census, line, bits)) {
        if (census.words == 0 && (census.numbers > 0 || census.fields == 1)) {
            return false;
        }
        if (2 * census.words < census.values && census.values > heading->suspect_values) {
            heading->suspect_line = line;
            heading->suspect_values = census.values;
            heading->suspect_word = sg_field_excerpt(&census.first_bad);
        }
    }
    if (!heading->line || (census.numbers > 0 && !heading->has_numbers)) {
        heading->has_numbers = census.numbers > 0;
        heading->line = line;
        heading->word = sg_field_excerpt(&census.first_bad);
    }
    heading->indexed_columns = census.labelled ? census.fields + !census.has_label_field : 0;
    heading->separator = census.separator;
    heading->shuffled_line = names_are_shuffled(fields) ? line : 0;
    return true;
}

bool sg_heading_has_index(const sg_heading *heading, sg_fields first_row)
{
    if (heading->indexed_columns < 2) {
        return false;
    }
    const struct census census = take_census(first_row);
    return census.fields == heading->indexed_columns && census.separator == heading->separator;
}

bool sg_heading_check(const sg_heading *heading, size_t width, sg_problem *problem)
{
    const size_t values = heading->suspect_values;
    if (values > TITLE_NUMBERS + LABEL_FIELDS ||
        (width > 2 && values >= width && values <= width + LABEL_FIELDS)) {
        return SG_REFUSE(problem, heading->suspect_line,
                         "\"%s\" is not a number (if this line is a title, start it with #)",
                         heading->suspect_word.text);
    }
    if (width > 2 && heading->shuffled_line) {
        return SG_REFUSE(problem, heading->shuffled_line,
                         "the numbers in these column names do not rise: put the columns in the "
                         "order sent, or start this line with # if they are");
    }
    if (width > 0 || !heading->line) {
        return true;
    }
    if (!heading->word.text[0]) {
        return SG_REFUSE(problem, heading->line, "no rows follow these column numbers");
    }
    return SG_REFUSE(problem, heading->line,
                     "\"%s\" is not a number, and no line holds only numbers", heading->word.text);
}
