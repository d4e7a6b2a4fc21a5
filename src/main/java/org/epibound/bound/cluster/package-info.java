/** The tighter bound: small clusters of people, solved exactly inside. */
@Internal
package org.epibound.bound.cluster;

import org.epibound.model.Internal;
