/** Carries out what the options ask, for the command line and the Java API alike. */
@Internal
package org.epibound.analysis;

import org.epibound.model.Internal;
