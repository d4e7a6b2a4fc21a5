/** Interventions: changed scenarios, and whom to vaccinate. */
@Internal
package org.epibound.planning;

import org.epibound.model.Internal;
