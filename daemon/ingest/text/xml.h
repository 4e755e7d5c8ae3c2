/* Streams XML through Expat, within limits: no DOCTYPE and so no entities, XML_DEEPEST levels, a line's limit
 * for the text of one element, and XML_MEMORY_BYTES for the parser. Names lose their namespace prefixes. */
#ifndef INGEST_TEXT_XML_H
#define INGEST_TEXT_XML_H

#include "ingest/text/stage.h"

enum {
    XML_DEEPEST = 64,
    XML_MEMORY_BYTES = 8 << 20
};

/* Zeroed, but for the first four members. Either function may be NULL. */
struct xml {
    bool (*open)(void *context, const char *name, const char **attributes, struct fault *fault);
    /* `text` is what stands between the last tag and this one. */
    bool (*close)(void *context, const char *name, struct span text, struct fault *fault);
    void *context;
    const char *encoding; /* NULL to go by the document */

    struct XML_ParserStruct *parser;
    struct fault *fault;
    bool failed;
    unsigned depth;
    size_t memory;
    struct buffer text, held;
};

struct stage xml_stage(struct xml *xml);
void xml_release(struct xml *xml);

/* For the two functions: the line in hand, and an attribute's value or "". */
uint64_t xml_line(const struct xml *xml);
const char *xml_attribute(const char **attributes, const char *name);
bool xml_flag(const char **attributes, const char *name);

#endif
