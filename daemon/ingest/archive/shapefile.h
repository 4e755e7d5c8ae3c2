/* Reads a zipped shapefile of points, in degrees, through shapelib. A shape's number is its line. */
#ifndef INGEST_ARCHIVE_SHAPEFILE_H
#define INGEST_ARCHIVE_SHAPEFILE_H

#include "ingest/archive/zip_file.h"
#include "ingest/record.h"

/* `entry` is the .shp file. The others are found beside it. */
MUST_CHECK bool shapefile_read(struct zip_reader *zip, size_t entry, struct consumer consumer,
                               struct fault *fault);

#endif
