/** Rows of cells, whatever format they came from, and what their names and values mean. */
@Internal
package org.epibound.input.table;

import org.epibound.model.Internal;
