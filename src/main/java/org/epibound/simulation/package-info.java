/** Stochastic realisations of the epidemic, and their mergeable tallies. */
@Internal
package org.epibound.simulation;

import org.epibound.model.Internal;
