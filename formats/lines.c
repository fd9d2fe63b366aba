#include "lines.h"

#include "grow.h"

#include <string.h>

enum { CHUNK = 1 << 16, WIDE_CHUNK = 1 << 13, DOS_END_OF_FILE = 0x1A };

/* A byte-order mark stays in the text, where it counts as a space. Without one, wide text shows
 * itself by the zero bytes of its first character. */
static void detect_encoding(sg_lines *lines)
{
    sg_source *source = lines->source;
    sg_problem ignored; /* the next read meets it again */
    lines->unit = 1;
    if (!sg_source_peek(source, 2, &ignored) || source->held_count < 2) {
        return;
    }
    if (sg_source_starts_with(source, "\xFF\xFE\0\0", 4) ||
        sg_source_starts_with(source, "\0\0\xFE\xFF", 4)) {
        lines->unit = 4;
    } else if (sg_source_starts_with(source, "\xFF\xFE", 2) ||
               sg_source_starts_with(source, "\xFE\xFF", 2) ||
               (source->held[0] == 0) != (source->held[1] == 0)) {
        lines->unit = 2;
    }
    lines->big_endian = source->held[0] == 0 || source->held[0] == 0xFE;
}

static uint32_t code_unit(const sg_lines *lines, const uint8_t *bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < lines->unit; i++) {
        value = value << 8 | bytes[lines->big_endian ? i : lines->unit - 1 - i];
    }
    return value;
}

/* The length of the UTF-8 sequence of several bytes that starts here, or 0. */
static size_t utf8_length(const uint8_t *bytes, size_t size)
{
    const size_t length = bytes[0] >= 0xF5   ? 0
                          : bytes[0] >= 0xF0 ? 4
                          : bytes[0] >= 0xE0 ? 3
                          : bytes[0] >= 0xC2 ? 2
                                             : 0;
    for (size_t i = 1; i < length; i++) {
        if (i == size || (bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

/* A title in a legacy code page may be there, so some bytes need not make sense. */
bool sg_looks_like_text(sg_source *source)
{
    sg_lines lines = {.source = source};
    detect_encoding(&lines);
    const size_t size = source->held_count;
    size_t sensible = 0;
    for (size_t i = 0; i + lines.unit <= size; i += lines.unit) {
        const uint32_t c = code_unit(&lines, source->held + i);
        if (c < ' ' && (c < '\t' || c > '\r') && c != DOS_END_OF_FILE) {
            return false;
        }

        sensible += c < 0x7F          ? lines.unit
                    : lines.unit == 1 ? utf8_length(source->held + i, size - i)
                                      : 0;
    }
    return 3 * sensible >= 2 * size ||
           (lines.unit > 1 && code_unit(&lines, source->held) == 0xFEFF);
}

/* No character past U+FFFF can be part of a number, so those need not survive. */
static char *put_utf8(char *out, uint32_t c)
{
    if (c < 0x80) {
        *out++ = (char)c;
        return out;
    }
    if (c > 0xFFFF || (c >= 0xD800 && c <= 0xDFFF)) {
        *out++ = '?';
        return out;
    }
    if (c < 0x800) {
        *out++ = (char)(0xC0 | c >> 6);
    } else {
        *out++ = (char)(0xE0 | c >> 12);
        *out++ = (char)(0x80 | (c >> 6 & 0x3F));
    }
    *out++ = (char)(0x80 | (c & 0x3F));
    return out;
}

static bool read_wide(sg_lines *lines, size_t *count, sg_problem *problem)
{
    uint8_t raw[WIDE_CHUNK];
    const size_t carried = lines->carried;
    size_t size = 0;
    memcpy(raw, lines->carry, carried);
    if (!sg_source_read(lines->source, raw + carried, lines->unit - carried, sizeof raw - carried,
                        &size, problem)) {
        return false;
    }
    size += carried;
    lines->carried = size % lines->unit;
    memcpy(lines->carry, raw + size - lines->carried, lines->carried);
    char *out = lines->text + lines->end;
    for (size_t i = 0; i + lines->unit <= size; i += lines->unit) {
        out = put_utf8(out, code_unit(lines, raw + i));
    }
    *count = (size_t)(out - (lines->text + lines->end));
    return true;
}

static bool read_more(sg_lines *lines, sg_problem *problem)
{
    if (lines->start > 0) {
        memmove(lines->text, lines->text + lines->start, lines->end - lines->start);
        lines->end -= lines->start;
        lines->scanned -= lines->start;
        lines->start = 0;
    }
    if (lines->end > (size_t)SG_MAX_LINE_MIB << 20) {
        return SG_REFUSE_AS(SG_PROBLEM_LIMIT, problem, lines->number + 1,
                            "the line is longer than the limit of %d MiB", SG_MAX_LINE_MIB);
    }
    char *text = sg_grow(lines->text, &lines->capacity, lines->end + CHUNK + 1, 1);
    if (!text) {
        return SG_REFUSE_MEMORY(problem);
    }
    lines->text = text;
    if (lines->unit == 0) {
        detect_encoding(lines);
    }
    size_t count = 0;
    if (lines->unit > 1
            ? !read_wide(lines, &count, problem)
            : !sg_source_read(lines->source, text + lines->end, 1, CHUNK, &count, problem)) {
        return false;
    }
    lines->end += count;
    text[lines->end] = '\0';
    lines->ended = count == 0;
    if (lines->ended && lines->carried > 0) {
        return SG_REFUSE(problem, lines->number + 1, "the text is cut off inside a character");
    }
    return true;
}

/* The length of the unusual space at `text`, or 0. */
static size_t odd_space(const char *text)
{
    /* No-break, figure, thin, zero-width, narrow and ideographic spaces, and a byte-order mark. */
    static const char spaces[][4] = {"\xC2\xA0",     "\xE2\x80\x87", "\xE2\x80\x89", "\xE2\x80\x8B",
                                     "\xE2\x80\xAF", "\xE3\x80\x80", "\xEF\xBB\xBF", "\xA0",
                                     "\v",           "\f",           "\x1A"};
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        const size_t length = strlen(spaces[i]);
        if (strncmp(text, spaces[i], length) == 0) {
            return length;
        }
    }
    return 0;
}

static void blank_odd_spaces(char *line)
{
    for (char *at = line; *at; at++) {
        const uint8_t c = (uint8_t)*at;
        if (c >= 0x80 || (c < ' ' && c != '\t')) {
            memset(at, ' ', odd_space(at));
        }
    }
}

/* Moves `scanned` to the end of the line. False if that has not been read yet. */
static bool find_line_end(sg_lines *lines)
{
    if (lines->scanned == lines->end) {
        return false;
    }
    /* A line is given out at its CR, since a stream may never send the LF. */
    if (lines->after_return && lines->text[lines->start] == '\n') {
        lines->scanned = ++lines->start;
    }
    lines->after_return = false;
    lines->scanned += strcspn(lines->text + lines->scanned, "\r\n");
    return lines->scanned < lines->end;
}

sg_step sg_lines_next(sg_lines *lines, bool may_wait, char **line, sg_problem *problem)
{
    while (!find_line_end(lines) && !lines->ended) {
        if (!may_wait) {
            return SG_STEP_WAIT;
        }
        if (!read_more(lines, problem)) {
            return SG_STEP_FAILED;
        }
    }
    if (lines->start == lines->end) {
        return SG_STEP_END;
    }
    lines->number++;
    *line = lines->text + lines->start;
    if (lines->scanned < lines->end) {
        char *line_end = lines->text + lines->scanned++;
        if (*line_end == '\0') {
            sg_problem_set(problem, SG_PROBLEM_DATA, lines->number,
                           "a zero byte: this is binary data, not text");
            return SG_STEP_FAILED;
        }
        lines->after_return = *line_end == '\r';
        *line_end = '\0';
    }
    lines->start = lines->scanned;
    blank_odd_spaces(*line);
    return SG_STEP_READY;
}

void sg_lines_free(sg_lines *lines)
{
    free(lines->text);
    lines->text = NULL;
}
