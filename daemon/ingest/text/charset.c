#include "ingest/text/charset.h"

#include "text/spans.h"

#include <errno.h>
#include <string.h>

enum {
    LONGEST_CHARACTER = 8
};

static bool use_encoding(struct charset *charset, const char *name)
{
    iconv_t converter = iconv_open("UTF-8", name);
    charset->converter = (intptr_t)converter == -1 ? NULL : converter;
    return charset->converter != NULL;
}

bool charset_open(struct charset *charset, struct reading *reading, struct span name, struct fault *fault)
{
    bool plain = !name.length || span_is_one_of(name, "utf-8|utf8|utf-8-sig");
    struct excerpt shown = excerpt(plain                             ? span_of("utf-8")
                                   : span_is_one_of(name, "latin-1") ? span_of("latin1")
                                                                     : name);
    settle(reading, "encoding", shown.text);
    /* A slash would let the name tell iconv to drop what it cannot read. */
    if (plain || (!strchr(shown.text, '/') && use_encoding(charset, shown.text)))
        return true;
    return errno == ENOMEM && !strchr(shown.text, '/')
               ? fail_memory(fault)
               : fail(fault, ERROR_INVALID,
                      "The encoding \"%s\" is not known. Name one with ?encoding=, such as windows-1250.",
                      shown.text);
}

void charset_release(struct charset *charset)
{
    if (charset->converter)
        iconv_close(charset->converter);
}

bool charset_convert(struct charset *charset, struct span *bytes, bool last)
{
    char *from = (char *)bytes->bytes;
    char *into = charset->text;
    size_t left = bytes->length;
    size_t room = sizeof charset->text;
    bool valid = true;
    if (charset->converter) {
        iconv(charset->converter, &from, &left, &into, &room);
        /* Some encodings hold a letter back, in case an accent follows it. */
        if (last)
            iconv(charset->converter, NULL, NULL, &into, &room);
        /* iconv lets through code points that Unicode does not have. */
        charset->length = utf8_length((struct span){charset->text, sizeof charset->text - room});
        valid = charset->length == sizeof charset->text - room;
    } else {
        charset->length = utf8_length(*bytes);
        memcpy(charset->text, bytes->bytes, charset->length);
        left -= charset->length;
    }
    *bytes = span_after(*bytes, bytes->length - left);
    return valid && left < (last ? 1 : LONGEST_CHARACTER);
}

void offer_encodings(struct reading *reading, struct span bytes)
{
    static const char *const USUAL[][2] = {{"utf-8", "Unicode"},
                                           {"windows-1252", "Western European"},
                                           {"windows-1250", "Central European"},
                                           {"windows-1251", "Cyrillic"},
                                           {"windows-1253", "Greek"},
                                           {"windows-1254", "Turkish"},
                                           {"windows-1255", "Hebrew"},
                                           {"windows-1256", "Arabic"},
                                           {"windows-1257", "Baltic"},
                                           {"macintosh", "from an old Mac"},
                                           {"cp850", "from DOS"},
                                           {"cp932", "Japanese"},
                                           {"gbk", "simplified Chinese"},
                                           {"big5", "traditional Chinese"},
                                           {"cp949", "Korean"}};
    for (size_t at = 0; at < COUNT_OF(USUAL); at++) {
        AUTO(charset_release) struct charset charset = {0};
        struct span rest = bytes;
        if (plan_says(reading->plan, "encoding", USUAL[at][0]) || !use_encoding(&charset, USUAL[at][0]) ||
            !charset_convert(&charset, &rest, bytes.length < (size_t)LONGEST_CHARACTER * LONGEST_CHARACTER))
            continue;
        struct span line = span_cut(&(struct span){charset.text, charset.length}, '\n');
        OFFER(reading, clause("it is %s, and reads \"%s\"", USUAL[at][1], excerpt(text_trim(line)).text).text,
              "encoding", USUAL[at][0]);
    }
}
