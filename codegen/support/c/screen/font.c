/* Reads UTF-8, and looks characters up in the font's tables. */

#define REPLACEMENT_CHARACTER 0xFFFDu
#define END_OF_TEXT 0xFFFFFFu
#define LONGEST_PLAIN 4

typedef lcdwire_rt_string string_type;

/* A text's characters, with accents composed and invisible ones left out. */
typedef struct {
    string_type rest;
    bool follows_greek;
} characters_type;

/* A character's value in a table of runs, or NULL. */
static const uint8_t *look_up(const uint8_t *run, uint8_t value_size, code_point character)
{
    uint16_t key = (uint16_t)character;
    for (uint8_t count; key == character && (count = table_byte(run++)) > 0;) {
        uint16_t first = table_word(run);
        if (key < first) break;
        if ((uint16_t)(key - first) < count) return run + 2 + (key - first) * value_size;
        run += 2 + count * value_size;
    }
    return NULL;
}

/* The character whose shape this one has, which may be itself. */
static code_point folded(code_point character)
{
    const uint8_t *twin = look_up(look_alikes, 2, character);
    return twin != NULL ? table_word(twin) : character;
}

static bool font_glyph(code_point character, glyph_type *glyph)
{
    const uint8_t *columns = look_up(font_glyphs, 5, folded(character));
    if (columns == NULL) return false;
    for (uint8_t column = 0; column < 5; column++) glyph->columns[column] = table_byte(columns++);
    return true;
}

static bool is_mark(code_point character)
{
    return character - 0x300 < 0x70;
}

static bool is_greek(code_point character)
{
    return character - 0x370 < 0x90;
}

static bool is_digit(code_point character)
{
    return character - '0' < 10;
}

/* Soft hyphens, joiners, direction marks, variation selectors and the byte-order mark. */
static bool is_invisible(code_point character)
{
    uint16_t code = (uint16_t)(character > 0xFFFF ? 0 : character);
    return code == 0xAD || (code >= 0x200B && code <= 0x200F) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2060 && code <= 0x2069) || (code >= 0xFE00 && code <= 0xFE0F) || code == 0xFEFF;
}

/* The length of a transliteration that the tables list, or 0. */
static uint8_t listed_plain(code_point character, uint8_t *ascii)
{
    const uint8_t *found = look_up(short_plain, 1, character);
    uint8_t most = found != NULL ? 1 : LONGEST_PLAIN, len = 0;
    if (found == NULL) found = look_up(long_plain, LONGEST_PLAIN, character);
    while (found != NULL && len < most && (ascii[len] = table_byte(found + len)) != 0) len++;
    return len;
}

/* A transliteration into ASCII, or `?`, and its length. A mark that composes with nothing has none. */
static uint8_t transliterate(code_point character, uint8_t *ascii)
{
    code_point twin = folded(character);
    uint8_t len = listed_plain(character, ascii);
    if (len > 0) return len;
    if (twin == '\r' || twin == '\n') twin = ' ';
    if (twin >= ' ' && twin <= '~') {
        ascii[0] = (uint8_t)twin;
        return 1;
    }
    if (is_mark(character)) return 0;
    len = listed_plain(twin, ascii);
    if (len == 0) ascii[len++] = '?';
    return len;
}

/* The letter that a base and a mark make, or 0. */
static uint16_t compose(code_point base, code_point mark)
{
    const uint8_t *group = composed;
    for (uint8_t count; is_mark(mark) && (count = table_byte(group)) > 0; group += 3 + 4 * count) {
        for (uint8_t at = 0; table_word(group + 1) == mark && at < count; at++) {
            if (table_word(group + 3 + 4 * at) == base) return table_word(group + 5 + 4 * at);
        }
    }
    return 0;
}

static uint8_t byte_at(const string_type *text, const char *at)
{
    return text->is_in_flash ? table_byte(at) : (uint8_t)*at;
}

/* Takes a code point off the start. Bytes that are not UTF-8 give the replacement character. */
static code_point take_code_point(string_type *text)
{
    if (text->start == text->end) return END_OF_TEXT;
    uint8_t lead = byte_at(text, text->start++);
    if (lead < 0x80) return lead;
    if (lead < 0xC0 || lead > 0xF4) return REPLACEMENT_CHARACTER;
    uint8_t more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    code_point code = lead & (0x3Fu >> more), least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
    for (; more > 0; more--, text->start++) {
        uint8_t next = text->start == text->end ? 0 : byte_at(text, text->start);
        if ((next & 0xC0) != 0x80) return REPLACEMENT_CHARACTER;
        code = code << 6 | (next & 0x3Fu);
    }
    /* This is LCDWIRE_NUL. */
    if (lead == 0xC0 && code == 0) return 0;
    return code < least || code > 0x10FFFF || code - 0xD800 < 0x800 ? REPLACEMENT_CHARACTER : code;
}

static code_point take_character(characters_type *characters)
{
    code_point character, next;
    do {
        character = take_code_point(&characters->rest);
    } while (is_invisible(character));
    for (;;) {
        string_type after = characters->rest;
        next = take_code_point(&after);
        uint16_t whole = compose(character, next);
        if (whole == 0) break;
        character = whole;
        characters->rest = after;
    }
    bool is_in_word = characters->follows_greek || is_greek(next);
    characters->follows_greek = is_greek(character);
    /* Transliterated as a letter, the omega after a number of ohms would read as a zero. */
    return character == 0x3A9 && !is_in_word ? 0x2126 : character;
}

lcdwire_rt_string lcdwire_rt_string_of(const char *text, bool is_in_flash)
{
    string_type string = {text, text, is_in_flash};
    while (text != NULL && byte_at(&string, string.end) != 0) string.end++;
    return string;
}
