/** Finds and opens files, and reads them in parallel as one table. */
@Internal
package org.epibound.input.file;

import org.epibound.model.Internal;
