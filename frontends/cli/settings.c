#include "settings.h"

#include "formats/arguments.h"

#include <getopt.h>
#include <inttypes.h>
#include <string.h>

const char *const command_names[] = {"decode", "encode", "info", "demo", NULL};

enum option_id {
    CODE,
    MASK,
    RNTI,
    STRATEGY,
    KERNEL,
    MAX_QUERIES,
    WORK_LIMIT,
    FALSE_ACCEPT_RATE,
    COUNT_QUERIES,
    CONFIDENCE,
    LIST,
    SYMBOL_BITS,
    POSITIVE_IS_ONE,
    THREADS,
    INPUT_FORMAT,
    IGNORE_LINES,
    OUTPUT,
    EXPORT,
    FORMAT,
    EBN0,
    HELP,
    VERSION,
    OPTION_COUNT
};

enum {
    DECODE = 1 << COMMAND_DECODE,
    ENCODE = 1 << COMMAND_ENCODE,
    INFO = 1 << COMMAND_INFO,
    DEMO = 1 << COMMAND_DEMO,
    ALL = DECODE | ENCODE | INFO | DEMO,
    FIRST_OPTION_VALUE = 256, /* past every short option */
    MAX_NAMES = 16
};

static const struct {
    const char *name;
    bool has_value;
    unsigned commands;
} options[OPTION_COUNT] = {
    [CODE] = {"code", true, ALL},
    [MASK] = {"mask", true, DECODE | ENCODE | INFO},
    [RNTI] = {"rnti", true, DECODE | ENCODE | INFO},
    [STRATEGY] = {"strategy", true, DECODE | DEMO},
    [KERNEL] = {"kernel", true, DECODE | DEMO},
    [MAX_QUERIES] = {"max-queries", true, DECODE | DEMO},
    [WORK_LIMIT] = {"work-limit", true, DECODE | DEMO},
    [FALSE_ACCEPT_RATE] = {"false-accept-rate", true, DECODE},
    [COUNT_QUERIES] = {"count-queries", false, DECODE},
    [CONFIDENCE] = {"confidence", false, DECODE},
    [LIST] = {"list", true, DECODE},
    [SYMBOL_BITS] = {"symbol-bits", true, DECODE},
    [POSITIVE_IS_ONE] = {"positive-is-one", false, DECODE},
    [THREADS] = {"threads", true, DECODE},
    [INPUT_FORMAT] = {"input-format", true, DECODE},
    [IGNORE_LINES] = {"ignore-lines", false, DECODE | ENCODE},
    [OUTPUT] = {"output", true, DECODE},
    [EXPORT] = {"export", true, INFO},
    [FORMAT] = {"format", true, INFO},
    [EBN0] = {"ebn0", true, DEMO},
    [HELP] = {"help", false, ALL},
    [VERSION] = {"version", false, ALL},
};

/* One option and its value. The readers below report a wrong value, and clear `good`. */
struct argument {
    enum option_id id;
    const char *value;
    bool good;
};

static uint64_t count_of(struct argument *argument, uint64_t least, uint64_t most)
{
    uint64_t count = least;
    if (!sg_parse_count(argument->value, least, most, &count)) {
        say("--%s takes a whole number from %" PRIu64 " to the limit of %" PRIu64 ", not \"%s\"",
            options[argument->id].name, least, most, argument->value);
        argument->good = false;
    }
    return count;
}

static double real_of(struct argument *argument, double above, double most)
{
    double real = most;
    if (!sg_parse_real(argument->value, &real) || real <= above || real > most) {
        say("--%s takes a number above %g and up to %g, not \"%s\"", options[argument->id].name,
            above, most, argument->value);
        argument->good = false;
    }
    return real;
}

static int choice_of(struct argument *argument, const char *const *names)
{
    int index = 0;
    if (!sg_parse_name(argument->value, names, &index)) {
        char list[200];
        say("--%s takes %s, not \"%s\"", options[argument->id].name,
            sg_join_names(names, list, sizeof list), argument->value);
        argument->good = false;
    }
    return index;
}

/* The library knows the names of its strategies and kernel sets. */
static int library_choice_of(struct argument *argument)
{
    const char *names[MAX_NAMES + 1] = {NULL};
    for (int i = 0; i < MAX_NAMES && (i == 0 || names[i - 1]); i++) {
        names[i] = argument->id == KERNEL ? sgrand_kernel_name((sgrand_kernel)i)
                                          : sgrand_strategy_name((sgrand_strategy)i);
    }
    return choice_of(argument, names);
}

static void apply_to_decoder(struct argument *argument, sgrand_options *decoder)
{
    switch (argument->id) {
    case STRATEGY:
        decoder->strategy = (sgrand_strategy)library_choice_of(argument);
        break;
    case KERNEL:
        decoder->kernel = (sgrand_kernel)library_choice_of(argument);
        break;
    case MAX_QUERIES:
        decoder->max_queries = count_of(argument, 1, UINT64_MAX);
        break;
    case WORK_LIMIT:
        decoder->work_limit = count_of(argument, 1, UINT64_MAX);
        break;
    case FALSE_ACCEPT_RATE:
        decoder->false_accept_rate = real_of(argument, 0, 1);
        break;
    case COUNT_QUERIES:
        decoder->count_queries = 1;
        break;
    case CONFIDENCE:
        decoder->confidence = 1;
        break;
    case LIST:
        decoder->list_size = (uint32_t)count_of(argument, 1, SGRAND_MAX_LIST_SIZE);
        break;
    case SYMBOL_BITS:
        decoder->symbol_bits = (uint32_t)count_of(argument, 1, SGRAND_MAX_SYMBOL_BITS);
        break;
    case POSITIVE_IS_ONE:
        decoder->positive_is_one = 1;
        break;
    default:
        break;
    }
}

static void apply(struct argument *argument, struct settings *settings)
{
    static const char *const outputs[] = {"csv", "packed", NULL};
    static const char *const matrices[] = {"h", "g", NULL};
    static const char *const matrix_formats[] = {"alist", "dense", NULL};
    switch (argument->id) {
    case CODE:
        settings->spec = argument->value;
        break;
    case MASK:
    case RNTI:
        settings->has_mask = true;
        settings->mask = count_of(argument, 0, UINT64_MAX);
        break;
    case THREADS:
        settings->threads = (size_t)count_of(argument, 1, MAX_THREADS);
        break;
    case INPUT_FORMAT:
        settings->input_format = (enum input_format)choice_of(argument, input_format_names);
        break;
    case IGNORE_LINES:
        settings->ignore_lines = true;
        break;
    case OUTPUT:
        settings->output = (enum output_format)choice_of(argument, outputs);
        break;
    case EXPORT:
        settings->export_matrix = (enum export_matrix)choice_of(argument, matrices);
        break;
    case FORMAT:
        settings->matrix_format = (enum matrix_format)choice_of(argument, matrix_formats);
        break;
    case EBN0:
        settings->ebn0_db = real_of(argument, -100, 100);
        break;
    case HELP:
        settings->help = true;
        break;
    case VERSION:
        settings->version = true;
        break;
    default:
        apply_to_decoder(argument, &settings->decoder);
        break;
    }
}

/* getopt_long takes abbreviations, which a later option could make ambiguous. */
static enum status check_spelling(const char *word, int found, enum command command)
{
    const size_t length = strcspn(word, "=");
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const char *name = options[id].name;
        if (length != strlen(name) + 2 || strncmp(word, "--", 2) != 0 ||
            strncmp(word + 2, name, length - 2) != 0) {
            continue;
        }
        if (!(options[id].commands & 1U << command)) {
            return FAIL(STATUS_BAD_USAGE, "--%s is not an option of `sgrand %s`", name,
                        command_names[command]);
        }
        return found >= FIRST_OPTION_VALUE ? STATUS_DONE
                                           : FAIL(STATUS_BAD_USAGE, "--%s %s value", name,
                                                  options[id].has_value ? "needs a" : "takes no");
    }
    return FAIL(STATUS_BAD_USAGE, "unknown option %.*s; `sgrand %s --help` lists the options",
                (int)length, word, command_names[command]);
}

static enum status take_path(const char *path, struct settings *settings)
{
    if (settings->command != COMMAND_DECODE && settings->command != COMMAND_ENCODE) {
        return FAIL(STATUS_BAD_USAGE, "unexpected argument \"%s\"; a code is given as --code SPEC",
                    path);
    }
    if (settings->path) {
        return FAIL(STATUS_BAD_USAGE,
                    "one input file is read, but both \"%s\" and \"%s\" are given", settings->path,
                    path);
    }
    settings->path = path;
    return STATUS_DONE;
}

static enum status take_word(const char *word, int found, struct settings *settings)
{
    if (found == 1) {
        return take_path(word, settings);
    }
    if (strcmp(word, "-h") == 0) {
        settings->help = true;
        return STATUS_DONE;
    }
    const enum status status = check_spelling(word, found, settings->command);
    if (status != STATUS_DONE) {
        return status;
    }
    struct argument argument = {(enum option_id)(found - FIRST_OPTION_VALUE), optarg, true};
    apply(&argument, settings);
    return argument.good ? STATUS_DONE : STATUS_BAD_USAGE;
}

static enum status parse_options(int argc, char **argv, struct settings *settings)
{
    struct option table[OPTION_COUNT + 1] = {{0}};
    for (int id = 0; id < OPTION_COUNT; id++) {
        table[id] = (struct option){options[id].name,
                                    options[id].has_value ? required_argument : no_argument, NULL,
                                    FIRST_OPTION_VALUE + id};
    }
    enum status status = STATUS_DONE;
    while (status == STATUS_DONE) {
        const char *word = argv[optind];
        const int found = getopt_long(argc, argv, "-:h", table, NULL);
        if (found == -1) {
            break;
        }
        status = take_word(word, found, settings);
    }
    while (status == STATUS_DONE && optind < argc) { /* after "--" */
        status = take_path(argv[optind++], settings);
    }
    return status;
}

/* NULL if the options make sense together. */
static const char *find_conflict(const struct settings *settings)
{
    const bool exports = settings->export_matrix != EXPORT_NOTHING;
    const bool reads = settings->command == COMMAND_DECODE || settings->command == COMMAND_ENCODE;
    if (!settings->spec && (reads || exports || settings->has_mask)) {
        return "--code SPEC is missing; `sgrand info` lists the codes";
    }
    if (settings->command == COMMAND_DECODE && !settings->path) {
        return "the input is missing: give a file, or - for standard input";
    }
    if (settings->matrix_format != MATRIX_UNSTATED && !exports) {
        return "--format needs --export h or --export g";
    }
    if (settings->decoder.positive_is_one && settings->decoder.symbol_bits) {
        return "--positive-is-one is for LLRs, not for the log-likelihoods of --symbol-bits";
    }
    return NULL;
}

enum status parse_settings(int argc, char **argv, struct settings *settings)
{
    *settings = (struct settings){.threads = 1,
                                  .export_matrix = EXPORT_NOTHING,
                                  .matrix_format = MATRIX_UNSTATED,
                                  .ebn0_db = 4};
    sgrand_options_init(&settings->decoder);
    int command = 0;
    if (!sg_parse_name(argv[1], command_names, &command)) {
        char list[100];
        return FAIL(STATUS_BAD_USAGE, "unknown %s \"%s\"; start with %s, or see `sgrand --help`",
                    argv[1][0] == '-' ? "option" : "command", argv[1],
                    sg_join_names(command_names, list, sizeof list));
    }
    settings->command = (enum command)command;
    const enum status status = parse_options(argc - 1, argv + 1, settings);
    if (status != STATUS_DONE || settings->help || settings->version) {
        return status;
    }
    const char *conflict = find_conflict(settings);
    return conflict ? FAIL(STATUS_BAD_USAGE, "%s", conflict) : STATUS_DONE;
}
