/* Streams XML through Expat, within limits: no DOCTYPE and so no entities, and bounds on its depth, the text
 * of one element and the parser's memory. Names lose their namespace prefixes. */
#ifndef INGEST_TEXT_XML_H
#define INGEST_TEXT_XML_H

#include "ingest/text/source.h"

#include <string.h>

struct xml_tag {
    const char *name;
    const char **attributes; /* NULL if it closes its element */
    struct span text;        /* between the last tag and this one */
    unsigned depth;          /* 1 for the root */
    uint64_t line;
};

typedef bool xml_handler(void *context, const struct xml_tag *tag, struct fault *fault);

/* Hands over each tag, until the handler fails. With no `encoding`, it goes by the document's. */
MUST_CHECK bool xml_read(struct source *source, const char *encoding, xml_handler *handle, void *context,
                         struct fault *fault);

static inline bool xml_opens(const struct xml_tag *tag, const char *name)
{
    return tag->attributes && strcmp(tag->name, name) == 0;
}

static inline bool xml_closes(const struct xml_tag *tag, const char *name)
{
    return !tag->attributes && strcmp(tag->name, name) == 0;
}

/* Its value, which a NUL follows. Empty if the tag has none. */
struct span xml_attribute(const struct xml_tag *tag, const char *name);
bool xml_flag(const struct xml_tag *tag, const char *name);

#endif
