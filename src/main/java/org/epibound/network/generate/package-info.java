/** Synthetic networks, generated in parallel and the same for a seed on any cluster. */
@Internal
package org.epibound.network.generate;

import org.epibound.model.Internal;
