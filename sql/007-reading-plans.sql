-- `uploads.reading` becomes the plan by which the file was read: one object of upload parameters. Where rows had
-- neither ids nor counts, each was a person, and stays one.

UPDATE uploads SET reading = json_patch(
    json_patch(json_patch(coalesce(reading ->> 'given', '{}'), coalesce(reading ->> 'found', '{}')),
               json_remove(coalesce(reading ->> 'columns', '{}'), '$.coordinates')),
    json_object('format', reading ->> 'format',
                'unit', iif(named_rows = 0 AND rows > 0 AND reading ->> '$.columns.count' IS NULL, 'row', NULL)))
WHERE digest IS NOT NULL;
