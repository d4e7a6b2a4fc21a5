/** Tables, the summary and the result directory. */
@Internal
package org.epibound.results;

import org.epibound.model.Internal;
