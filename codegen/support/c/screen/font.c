/* Reads UTF-8, and looks characters up in the font's tables. */

#define REPLACEMENT_CHARACTER 0xFFFDu
#define END_OF_TEXT 0xFFFFFFFFu
#define FIRST_MARK 0x300u
#define LONGEST_PLAIN 4

typedef lcdwire_rt_string string_type;

/* A text's characters, with accents composed and invisible ones left out. */
typedef struct {
    string_type rest;
    bool follows_greek;
} characters_type;

/* The value after `key` in a table of sorted records, each of which starts with two bytes of key. */
static const uint8_t *find_record(const uint8_t *table, size_t size, uint8_t record_size, uint32_t key)
{
    size_t low = 0, high = key > 0xFFFF ? 0 : size / record_size;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const uint8_t *record = table + middle * record_size;
        uint16_t found = table_word(record);
        if (found == key) return record + 2;
        if (found < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return NULL;
}

#define FIND(table, key) find_record(&(table)[0][0], sizeof(table), sizeof(table)[0], key)

/* The character whose shape this one has, which may be itself. */
static uint32_t folded(uint32_t character)
{
    const uint8_t *twin = FIND(look_alikes, character);
    return twin != NULL ? table_word(twin) : character;
}

static bool font_glyph(uint32_t character, glyph_type *glyph)
{
    const uint8_t *columns = FIND(font_glyphs, folded(character));
    if (columns == NULL) return false;
    for (uint8_t column = 0; column < 5; column++) glyph->columns[column] = table_byte(columns++);
    return true;
}

static bool is_mark(uint32_t character)
{
    return character - FIRST_MARK < 0x70;
}

static bool is_greek(uint32_t character)
{
    return character - 0x370 < 0x90;
}

static bool is_digit(uint32_t character)
{
    return character - '0' < 10;
}

/* Soft hyphens, joiners, direction marks, variation selectors and the byte-order mark. */
static bool is_invisible(uint32_t character)
{
    uint16_t code = (uint16_t)(character > 0xFFFF ? 0 : character);
    return code == 0xAD || (code >= 0x200B && code <= 0x200F) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2060 && code <= 0x2069) || (code >= 0xFE00 && code <= 0xFE0F) || code == 0xFEFF;
}

/* The length of a transliteration that the tables list, or 0. */
static uint8_t listed_plain(uint32_t character, uint8_t *ascii)
{
    const uint8_t *found = FIND(short_plain, character);
    uint8_t most = found != NULL ? 1 : LONGEST_PLAIN, len = 0;
    if (found == NULL) found = FIND(long_plain, character);
    while (found != NULL && len < most && (ascii[len] = table_byte(found + len)) != 0) len++;
    return len;
}

/* A transliteration into ASCII, or `?`, and its length. A mark that composes with nothing has none. */
static uint8_t transliterate(uint32_t character, uint8_t *ascii)
{
    uint32_t twin = folded(character);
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
static uint16_t compose(uint32_t base, uint32_t mark)
{
    for (size_t at = 0; is_mark(mark) && at < sizeof composed / sizeof composed[0]; at++) {
        const uint8_t *record = composed[at];
        if (table_word(record) == base && table_byte(record + 2) == mark - FIRST_MARK) {
            return table_word(record + 3);
        }
    }
    return 0;
}

static uint8_t byte_at(const string_type *text, const char *at)
{
    return text->is_in_flash ? table_byte(at) : (uint8_t)*at;
}

/* Takes a code point off the start. Bytes that are not UTF-8 give the replacement character. */
static uint32_t take_code_point(string_type *text)
{
    if (text->start == text->end) return END_OF_TEXT;
    uint8_t lead = byte_at(text, text->start++);
    if (lead < 0x80) return lead;
    if (lead < 0xC0 || lead > 0xF4) return REPLACEMENT_CHARACTER;
    uint8_t more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    uint32_t code = lead & (0x3Fu >> more), least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
    for (; more > 0; more--, text->start++) {
        uint8_t next = text->start == text->end ? 0 : byte_at(text, text->start);
        if ((next & 0xC0) != 0x80) return REPLACEMENT_CHARACTER;
        code = code << 6 | (next & 0x3Fu);
    }
    /* This is LCDWIRE_NUL. */
    if (lead == 0xC0 && code == 0) return 0;
    return code < least || code > 0x10FFFF || code - 0xD800 < 0x800 ? REPLACEMENT_CHARACTER : code;
}

static uint32_t take_character(characters_type *characters)
{
    uint32_t character, next;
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
