/** The time course: rules that march through time, and what is read from them. */
@Internal
package org.epibound.bound.course;

import org.epibound.model.Internal;
