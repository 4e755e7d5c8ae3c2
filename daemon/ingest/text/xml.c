#include "ingest/text/xml.h"

#include "proto/limits.h"
#include "text/spans.h"

#include <expat.h>
#include <malloc.h>
#include <string.h>

enum {
    /* Expat starts an unfinished tag again with each piece, so small pieces would take quadratic time. */
    PIECE_BYTES = 64 << 10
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
    if (running)
        running->memory -= malloc_usable_size(block);
    free(block);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return "";
}

bool xml_flag(const char **attributes, const char *name)
{
    return span_is_one_of(span_of(xml_attribute(attributes, name)), "1|true");
}

uint64_t xml_line(const struct xml *xml)
{
    return XML_GetCurrentLineNumber(xml->parser);
}

/* Expat may still call a handler after it has been stopped. */
static void go_on_if(struct xml *xml, bool done)
{
    xml->failed |= !done;
    if (xml->failed)
        XML_StopParser(xml->parser, XML_FALSE);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    xml->text.length = 0;
    go_on_if(xml,
             !xml->failed &&
                 (++xml->depth <= XML_DEEPEST ||
                  fail(xml->fault, ERROR_BAD_FILE, "The XML is nested more than %d deep.", XML_DEEPEST)) &&
                 (!xml->open || xml->open(xml->context, local_name(name), attributes, xml->fault)));
}

static void on_close(void *context, const char *name)
{
    struct xml *xml = context;
    struct span text = {xml->text.length ? xml->text.bytes : "", xml->text.length};
    go_on_if(xml,
             !xml->failed && (!xml->close || xml->close(xml->context, local_name(name), text, xml->fault)));
    xml->depth--;
    xml->text.length = 0;
}

static void on_text(void *context, const char *text, int length)
{
    struct xml *xml = context;
    go_on_if(xml, !xml->failed &&
                      (xml->text.length + (size_t)length <= LIMIT_LINE_BYTES ||
                       fail(xml->fault, ERROR_TOO_LARGE, "An XML element holds more than %d bytes of text.",
                            LIMIT_LINE_BYTES)) &&
                      (buffer_append(&xml->text, text, (size_t)length) || fail_memory(xml->fault)));
}

static void on_doctype(void *context, const char *name, const char *system, const char *public, int internal)
{
    struct xml *xml = context;
    (void)name, (void)system, (void)public, (void)internal;
    go_on_if(xml, fail(xml->fault, ERROR_BAD_FILE,
                       "The XML has a DOCTYPE, which could define entities and is never read. Remove it."));
}

static bool make_parser(struct xml *xml)
{
    static const XML_Memory_Handling_Suite COUNTED = {allocate, reallocate, release};
    xml->parser = XML_ParserCreate_MM(xml->encoding, &COUNTED, NULL);
    if (!xml->parser)
        return false;
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_open, on_close);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    return true;
}

static bool parse_held(struct xml *xml, bool last, struct fault *fault)
{
    xml->fault = fault;
    running = xml;
    bool parsed = (xml->parser || make_parser(xml)) &&
                  XML_Parse(xml->parser, xml->held.bytes, (int)xml->held.length, last) == XML_STATUS_OK;
    running = NULL;
    xml->held.length = 0;
    if (parsed || xml->failed)
        return !xml->failed;
    if (!xml->parser || XML_GetErrorCode(xml->parser) == XML_ERROR_NO_MEMORY)
        return fail_memory(fault);
    return fail_line(fault, ERROR_BAD_FILE, xml_line(xml), "This is not valid XML: %s.",
                     XML_ErrorString(XML_GetErrorCode(xml->parser)));
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct xml *xml = context;
    while (piece.length) {
        size_t room = PIECE_BYTES - xml->held.length;
        size_t length = piece.length < room ? piece.length : room;
        if (!buffer_append(&xml->held, piece.bytes, length))
            return fail_memory(fault);
        piece = span_after(piece, length);
        if (length == room && !parse_held(xml, false, fault))
            return false;
    }
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    return parse_held(context, true, fault);
}

struct stage xml_stage(struct xml *xml)
{
    return (struct stage){feed, finish, xml};
}

void xml_release(struct xml *xml)
{
    XML_ParserFree(xml->parser);
    buffer_release(&xml->text);
    buffer_release(&xml->held);
}
