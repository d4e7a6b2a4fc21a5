/**
 * DegreeClasses-level solvers: epidemics on a degree distribution rather than a network. No Spark.
 */
@Internal
package org.epibound.ensemble;

import org.epibound.model.Internal;
