#include "text/vocabulary.h"

#include "text/spans.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum {
    MOST_WORDS = 12
};

struct words {
    struct span word[MOST_WORDS];
    size_t count;
    bool is_cut; /* so its last word is not the name's */
    size_t core; /* the count without the fillers at the end */
};

/* Where in a name a word has to stand. */
enum {
    ALONE = 1, /* but for fillers */
    FIRST = 2,
    LAST = 4, /* but for fillers */
    ANYWHERE = 8,
    WHOLE = 16
};

static const char LATITUDES[] = "lat|latitude|latitud|latitudine|lattitude|breitengrad";
static const char LONGITUDES[] = "lon|lng|long|longitude|longitud|longitudine|longtitude|l\u00e4ngengrad";
static const char FILLERS[] =
    "id|ids|no|nr|num|number|name|key|code|uuid|hash|description|node|deg|degrees|dd|wgs";

static const struct {
    enum trait trait;
    unsigned places;
    const char *words;
} RULES[] = {
    {TRAIT_LAT, FIRST | LAST, LATITUDES},
    {TRAIT_LON, FIRST, "lon|lng|longitude"},
    {TRAIT_LON, LAST, LONGITUDES},
    {TRAIT_AXIS, ANYWHERE, "easting|northing|xcoord|ycoord|xcoordinate|ycoordinate"},
    {TRAIT_BARE_AXIS, WHOLE, "x|y"},
    {TRAIT_GEOMETRY, ALONE | LAST, "wkt|geometry|geom"},
    {TRAIT_ID, ANYWHERE, "id|identifier|uuid|guid|objectid|fid|gid|oid"},
    {TRAIT_KEY, ALONE, "item|product|sku|code|key|node|vertex"},
    {TRAIT_LABEL, ANYWHERE, "name|title|label|description|naam|nazwa|nom|nombre|nome"},
    {TRAIT_PERSON, LAST,
     "agent|user|username|uid|person|customer|client|member|voter|rider|driver|passenger|patient|respondent|"
     "participant|student|employee|subscriber|account|device|household|visitor|buyer|shopper|reviewer|rater|"
     "author|resident|email|phone"},
    {TRAIT_GROUP, ALONE, "order|transaction|basket|invoice|receipt|session|ballot|tid"},
    {TRAIT_ITEM, LAST, "item|product|sku|article|movie|film|book|song|project|candidate|site|facility"},
    {TRAIT_ITEMS, ALONE, "items|products|vote|approvals"},
    {TRAIT_VALUE, ALONE, "value|rating|score|stars|utility|distance"},
    {TRAIT_FROM, FIRST, "from|source|src|sender|origin|caller"},
    {TRAIT_TO, FIRST, "to|target|dst|dest|destination|receiver|recipient|callee"},
    {TRAIT_TALLY, ANYWHERE,
     "vote|votes|voters|ballots|approvals|selected|winner|funded|elected|stimmen|stemmen|voix|votos|voti|"
     "g\u0142osy"},
    {TRAIT_COUNT, ANYWHERE, "population|pop|demand|inhabitants|einwohner|headcount"},
    {TRAIT_COUNT, LAST,
     "count|counts|weight|weights|wt|frequency|freq|people|persons|residents|households|anzahl"},
    {TRAIT_COUNT, WHOLE, "n|total|trips|visits|cases|deaths|users|customers|voters"},
    {TRAIT_COST, ANYWHERE,
     "distance|dist|km|miles|metres|meters|minutes|mins|seconds|duration|cost|rank|ranking|entfernung"},
    {TRAIT_COST, LAST, "time"},
    {TRAIT_APPROVAL, ANYWHERE,
     "approved|approve|approves|approval|chosen|selected|checked|liked|like|likes|vote|voted|bought|"
     "purchased|wanted|"
     "answer|response|value|quantity|qty"},
    {TRAIT_TIME, ANYWHERE, "timestamp|datetime|date|time|zeitstempel|horodateur"},
    {TRAIT_PLACE, LAST,
     "location|position|coordinates|coords|latlon|latlng|latlong|lonlat|lnglat|geopoint|point|gps"},
};

static bool is_word_byte(char byte)
{
    return (byte & 0x80) || isalnum((unsigned char)byte);
}

/* Words also part inside userId and lat1. */
static bool starts_word(char before, char byte)
{
    return (islower((unsigned char)before) && isupper((unsigned char)byte)) ||
           !isdigit((unsigned char)before) != !isdigit((unsigned char)byte);
}

/* "userid" is two words, and "valid" is not. */
static bool ends_in_id(struct span word)
{
    return word.length > 5 && span_is_one_of(span_after(word, word.length - 2), "id") &&
           !span_is_one_of(word, "unpaid|prepaid|invalid|liquid|hybrid|centroid|madrid|android");
}

static struct words words_of(struct span name)
{
    struct words words = {0};
    for (size_t at = 0; at < name.length && words.count + 1 < MOST_WORDS;) {
        size_t start = at++;
        if (!is_word_byte(name.bytes[start]))
            continue;
        while (at < name.length && is_word_byte(name.bytes[at]) &&
               !starts_word(name.bytes[at - 1], name.bytes[at]))
            at++;
        struct span word = {name.bytes + start, at - start};
        if (ends_in_id(word)) {
            words.word[words.count++] = (struct span){word.bytes, word.length - 2};
            word = span_after(word, word.length - 2);
        }
        words.word[words.count++] = word;
        words.is_cut = words.count + 1 >= MOST_WORDS;
    }
    for (words.core = words.count; words.core > 1; words.core--) {
        struct span last = words.word[words.core - 1];
        if (!isdigit((unsigned char)*last.bytes) && !span_is_one_of(last, FILLERS))
            break;
    }
    return words;
}

static bool has_word(const struct words *words, unsigned places, const char *list)
{
    for (size_t at = 0; at < words->count; at++) {
        unsigned here = ANYWHERE;
        if (at == 0)
            here |= FIRST | (words->core == 1 ? ALONE : 0U) | (words->count == 1 ? WHOLE : 0U);
        if (at + 1 == words->core && !words->is_cut)
            here |= LAST;
        if ((here & places) && span_is_one_of(words->word[at], list))
            return true;
    }
    return false;
}

bool name_has_word(struct span name, const char *words)
{
    struct words found = words_of(name);
    return has_word(&found, ANYWHERE, words);
}

struct span name_option(struct span name, size_t stem)
{
    struct span option = span_after(name, stem);
    if (stem && option.length && name.bytes[stem - 1] == '[' && name.bytes[name.length - 1] == ']')
        option.length--;
    return text_trim(option);
}

bool name_is_numbered(struct span name)
{
    return name.length && isdigit((unsigned char)name.bytes[name.length - 1]);
}

static bool ends_with(struct span word, const char *ending)
{
    size_t length = strlen(ending);
    return word.length >= length && span_is_one_of(span_after(word, word.length - length), ending);
}

unsigned name_traits(struct span name)
{
    struct words words = words_of(name);
    if (!words.count)
        return 0;
    unsigned traits = 0;
    for (size_t at = 0; at < COUNT_OF(RULES); at++)
        if (has_word(&words, RULES[at].places, RULES[at].words))
            traits |= RULES[at].trait;
    struct span last = words.word[words.core - 1];
    traits |=
        (ends_with(last, "latitude") ? TRAIT_LAT : 0U) | (ends_with(last, "longitude") ? TRAIT_LON : 0U);
    if (has_word(&words, ANYWHERE, "x|y") &&
        has_word(&words, ANYWHERE, "coord|coords|coordinate|coordinates|point"))
        traits |= TRAIT_AXIS;
    if (has_word(&words, ANYWHERE, LATITUDES) && has_word(&words, ANYWHERE, LONGITUDES))
        traits |= TRAIT_PLACE;
    if (span_has(name, '?'))
        traits |= TRAIT_QUESTION;
    /* "long_name" is no longitude, and "lat_lon" is neither axis. */
    if ((traits & (TRAIT_LABEL | TRAIT_ID)) || ((traits & TRAIT_LAT) && (traits & TRAIT_LON)))
        traits &= ~(unsigned)(TRAIT_LAT | TRAIT_LON);
    return traits;
}

/* The next letter or digit in lower case, or 0 at the end. */
static utf8proc_int32_t next_letter(struct span *text)
{
    while (text->length && !is_word_byte(*text->bytes))
        *text = span_after(*text, 1);
    utf8proc_int32_t point = 0;
    if (!text->length)
        return 0;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text->bytes, (utf8proc_ssize_t)text->length, &point);
    *text = span_after(*text, length < 1 ? 1 : (size_t)length);
    return point == 0xa0 ? ' ' : utf8proc_tolower(point);
}

static utf8proc_int32_t next_visible(struct span *text)
{
    utf8proc_int32_t letter = ' ';
    while (letter == ' ')
        letter = next_letter(text);
    return letter;
}

bool names_alike(struct span one, struct span other)
{
    for (bool any = false;; any = true) {
        utf8proc_int32_t letter = next_visible(&one);
        if (letter != next_visible(&other))
            return false;
        if (!letter)
            return any;
    }
}

bool names_start_alike(struct span one, struct span other)
{
    struct words first = words_of(one);
    struct words second = words_of(other);
    return first.count > 1 && second.count > 1 && names_alike(first.word[0], second.word[0]);
}

bool names_pair_up(struct span lat, struct span lon)
{
    struct words one = words_of(lat);
    struct words other = words_of(lon);
    for (size_t at = 0; at < one.count && one.count == other.count; at++)
        if (!names_alike(one.word[at], other.word[at]) &&
            !(span_is_one_of(one.word[at], LATITUDES) && span_is_one_of(other.word[at], LONGITUDES)))
            return false;
    return one.count == other.count;
}
