#include "ingest/text/xml.h"

#include "proto/limits.h"

#include <expat.h>
#include <malloc.h>

enum {
    XML_DEEPEST = 64,
    XML_MEMORY_BYTES = 8 << 20
};

struct xml {
    xml_handler *handle;
    void *context;
    struct fault *fault;
    XML_Parser parser;
    bool failed; /* so the rest of the piece is passed over */
    unsigned depth;
    size_t memory;
    struct buffer text;
};

/* Expat's allocator has no context. This is the document that the thread is parsing, if any. */
static _Thread_local struct xml *running;

static void *reallocate(void *block, size_t size)
{
    size_t others = running->memory - malloc_usable_size(block);
    if (size > XML_MEMORY_BYTES || others + size > XML_MEMORY_BYTES) {
        fault_set(running->fault, ERROR_TOO_LARGE, NULL,
                  "The XML has tags so long, or of so many names, that they take more than %d MiB.",
                  XML_MEMORY_BYTES >> 20);
        running->failed = true;
        return NULL;
    }
    block = realloc(block, size ? size : 1);
    if (block)
        running->memory = others + malloc_usable_size(block);
    return block;
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

static void release(void *block)
{
    running->memory -= malloc_usable_size(block);
    free(block);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

struct span xml_attribute(const struct xml_tag *tag, const char *name)
{
    for (const char **pair = tag->attributes; pair && *pair; pair += 2)
        if (strcmp(local_name(*pair), name) == 0)
            return span_of(pair[1]);
    return span_of("");
}

bool xml_flag(const struct xml_tag *tag, const char *name)
{
    return span_is_one_of(xml_attribute(tag, name), "1|true");
}

static void on_tag(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    xml->depth += attributes != NULL;
    struct xml_tag tag = {local_name(name),
                          attributes,
                          {xml->text.length ? xml->text.bytes : "", xml->text.length},
                          xml->depth,
                          XML_GetCurrentLineNumber(xml->parser)};
    if (!xml->failed && xml->depth > XML_DEEPEST)
        xml->failed = !fail(xml->fault, ERROR_BAD_FILE, "The XML is nested more than %d deep.", XML_DEEPEST);
    xml->failed = xml->failed || !xml->handle(xml->context, &tag, xml->fault);
    xml->depth -= attributes == NULL;
    xml->text.length = 0;
}

static void on_close(void *context, const char *name)
{
    on_tag(context, name, NULL);
}

static void on_text(void *context, const char *text, int length)
{
    struct xml *xml = context;
    if (!xml->failed && xml->text.length + (size_t)length > LIMIT_LINE_BYTES)
        xml->failed = !fail(xml->fault, ERROR_TOO_LARGE, "An XML element holds more than %d bytes of text.",
                            LIMIT_LINE_BYTES);
    xml->failed =
        xml->failed || !(buffer_append(&xml->text, text, (size_t)length) || fail_memory(xml->fault));
}

static void on_doctype(void *context, const char *name, const char *system, const char *public, int internal)
{
    struct xml *xml = context;
    (void)name, (void)system, (void)public, (void)internal;
    xml->failed = !fail(xml->fault, ERROR_BAD_FILE,
                        "The XML has a DOCTYPE, which could define entities and is never read. Remove it.");
    XML_StopParser(xml->parser, XML_FALSE);
}

/* Expat starts an unfinished tag again with each piece, so small pieces would take quadratic time. */
static bool parse_pieces(struct xml *xml, struct source *source, struct fault *fault)
{
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_tag, on_close);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    struct span piece;
    do {
        if (!source_take(source, SOURCE_PIECE_BYTES, &piece, fault))
            return false;
    } while (XML_Parse(xml->parser, piece.bytes, (int)piece.length, !piece.length) == XML_STATUS_OK &&
             piece.length && !xml->failed);
    enum XML_Error error = XML_GetErrorCode(xml->parser);
    if (!error || xml->failed)
        return !xml->failed;
    return error == XML_ERROR_NO_MEMORY
               ? fail_memory(fault)
               : fail_line(fault, ERROR_BAD_FILE, XML_GetCurrentLineNumber(xml->parser),
                           "This is not valid XML: %s.%s", XML_ErrorString(error),
                           piece.length ? "" : " The file may be cut short.");
}

bool xml_read(struct source *source, const char *encoding, xml_handler *handle, void *context,
              struct fault *fault)
{
    static const XML_Memory_Handling_Suite COUNTED = {allocate, reallocate, release};
    struct xml xml = {handle, context, .fault = fault};
    running = &xml;
    xml.parser = XML_ParserCreate_MM(encoding, &COUNTED, NULL);
    bool done = xml.parser ? parse_pieces(&xml, source, fault) : fail_memory(fault);
    XML_ParserFree(xml.parser);
    running = NULL;
    buffer_release(&xml.text);
    return done;
}
