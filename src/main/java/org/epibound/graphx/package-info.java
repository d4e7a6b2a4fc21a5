/** Everything on GraphX, which Spark has deprecated, kept in one place. */
@Internal
package org.epibound.graphx;

import org.epibound.model.Internal;
