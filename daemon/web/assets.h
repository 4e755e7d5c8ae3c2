/* The dashboard's files, named by their path below the daemon's root: "index.html" is the page at "/". */
#ifndef WEB_ASSETS_H
#define WEB_ASSETS_H

#include "base/embedded.h"

extern const struct embedded_files web_assets;

#endif
