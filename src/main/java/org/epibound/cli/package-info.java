/** The commands. Their names, options and exit statuses are public; these classes are not. */
@Internal
package org.epibound.cli;

import org.epibound.model.Internal;
