#include "purpose/job_body.h"

#include "ingest/reader.h"
#include "request/answer.h"

static bool read_subject(const struct field *root, struct job_body *job, struct fault *fault)
{
    struct field dataset = field_member(root, "dataset");
    job->declares_dataset = json_is_object(dataset.value);
    job->dataset = job->declares_dataset ? field_text(&dataset, "name") : json_string_value(dataset.value);
    job->agents = field_member(&dataset, "agents").value;
    job->ground_set = field_text(root, "ground_set");
    job->label = field_text(root, "label");
    /* A rehearsal has a flag of this name, which is its own to read. */
    job->sketch = json_string_value(field_member(root, "sketch").value);
    return !job->declares_dataset || declaration_read(&dataset, &job->declaration, fault);
}

static enum job_purpose purpose_shown(const struct field *root)
{
    if (field_member(root, "matroid").value)
        return PURPOSE_SELECTION;
    if (field_member(root, "selected").value)
        return PURPOSE_FIGURE;
    return field_member(root, "objective").value ? PURPOSE_SELECTION : PURPOSE_SKETCH;
}

bool job_body_parse(struct span text, enum job_purpose purpose, struct job_body *job, struct fault *fault)
{
    *job = (struct job_body){.purpose = purpose};
    if (!body_parse(text, &job->body, fault))
        return false;
    struct field root = field_root(&job->body);
    if (purpose == PURPOSE_AS_SHOWN)
        job->purpose = purpose_shown(&root);
    root.schema = job->body.schema = purpose_of(job->purpose)->schema;
    if (field_check(&root, fault) && read_subject(&root, job, fault))
        return true;
    job_body_release(job);
    return false;
}

struct ground_set *job_body_ground_set(const struct job_body *job, struct fault *fault)
{
    return read_inline_ground_set(json_object_get(job->body.root, "ground_set"), "/ground_set", fault);
}

/* The text is spliced, not written afresh, so that every amount keeps its exact decimal. */
bool job_body_write(const struct job_body *job, struct buffer *out, struct fault *fault)
{
    const struct buffer *text = &job->body.text;
    struct field root = field_root(&job->body);
    struct field dataset = field_member(&root, "dataset");
    struct span replaced = field_source(&dataset);
    size_t start = (size_t)(replaced.bytes - text->bytes);
    size_t end = start + replaced.length;
    return (buffer_append(out, text->bytes, start) && buffer_print(out, "\"%s\"", job->dataset) &&
            buffer_append(out, text->bytes + end, text->length - end)) ||
           fail_memory(fault);
}

bool job_body_write_member(const struct job_body *job, const char *key, struct buffer *out,
                           struct fault *fault)
{
    const json_t *member = json_object_get(job->body.root, key);
    return (member ? answer_write(member, out) : buffer_print(out, "%s", "")) || fail_memory(fault);
}

void job_body_release(struct job_body *job)
{
    declaration_release(&job->declaration);
    body_release(&job->body);
    *job = (struct job_body){0};
}
