/** One superstep loop, and the rules that it runs. */
@Internal
package org.epibound.bound;

import org.epibound.model.Internal;
