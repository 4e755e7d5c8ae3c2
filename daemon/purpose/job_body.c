#include "purpose/job_body.h"

#include "ingest/reader.h"
#include "request/answer.h"

static bool check_fields(const struct field *root, const struct purpose *purpose, struct fault *fault)
{
    for (const struct misplaced_field *slip = purpose->misplaced; slip && slip->key; slip++) {
        struct field field = field_member(root, slip->key);
        if (field.value)
            return fail_at(fault, ERROR_UNKNOWN_FIELD, field_pointer(&field).text,
                           "Unknown field \"%s\" in the body. %s", field.key, slip->advice);
    }
    return field_object(root, purpose->fields, fault);
}

static bool read_inline_dataset(const struct field *dataset, struct job_body *job, struct fault *fault)
{
    struct field name = field_member(dataset, "name");
    struct field agents = field_member(dataset, "agents");
    size_t rows = 0;
    job->declares_dataset = true;
    job->agents = agents.value;
    return declaration_read_inline(dataset, &job->declaration, fault) &&
           field_name(&name, &job->dataset, fault) &&
           (!agents.value || field_list(&agents, "a list of rows", &rows, fault));
}

static bool read_dataset(const struct field *root, struct job_body *job, struct fault *fault)
{
    struct field dataset = field_member(root, "dataset");
    if (json_is_object(dataset.value))
        return read_inline_dataset(&dataset, job, fault);
    if (json_is_string(dataset.value))
        return field_name(&dataset, &job->dataset, fault);
    return field_refuse(&dataset, "the name of a dataset, or a declaration with its name and agents", fault);
}

static bool read_ground_set(const struct field *root, struct job_body *job, struct fault *fault)
{
    struct field ground_set = field_member(root, "ground_set");
    if (json_is_string(ground_set.value))
        return field_name(&ground_set, &job->ground_set, fault);
    return json_array_size(ground_set.value) > 0 ||
           field_refuse(&ground_set, "the name of a stored ground set, or a list of items or of ids", fault);
}

static enum job_purpose purpose_shown(const struct field *root)
{
    if (field_member(root, "matroid").value)
        return PURPOSE_SELECTION;
    if (field_member(root, "selected").value)
        return PURPOSE_FIGURE;
    return field_member(root, "objective").value ? PURPOSE_SELECTION : PURPOSE_SKETCH;
}

/* A rehearsal has a flag of the same name, which is its own to read. */
static bool read_sketch_id(const struct field *root, struct job_body *job, struct fault *fault)
{
    struct field sketch = field_member(root, "sketch");
    if (!sketch.value || job->purpose == PURPOSE_REHEARSAL)
        return true;
    job->sketch = json_string_value(sketch.value);
    return job->sketch || field_refuse(&sketch, "the id of a sketch of this dataset", fault);
}

bool job_body_parse(struct span text, enum job_purpose purpose, struct job_body *job, struct fault *fault)
{
    *job = (struct job_body){.purpose = purpose};
    if (!body_parse(text, &job->body, fault))
        return false;
    struct field root = field_root(&job->body);
    struct field label = field_member(&root, "label");
    if (purpose == PURPOSE_AS_SHOWN)
        job->purpose = purpose_shown(&root);
    if (check_fields(&root, purpose_of(job->purpose), fault) && read_sketch_id(&root, job, fault) &&
        (!label.value || field_caption(&label, &job->label, fault)) && read_dataset(&root, job, fault) &&
        read_ground_set(&root, job, fault))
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
