/** The final-size recursion linearised: the epidemic threshold, and the gradient. */
@Internal
package org.epibound.bound.linear;

import org.epibound.model.Internal;
