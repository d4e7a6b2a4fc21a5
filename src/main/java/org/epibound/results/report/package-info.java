/** Condenses a result into {@code report.html}. The page's words and charts are in resources. */
@Internal
package org.epibound.results.report;

import org.epibound.model.Internal;
