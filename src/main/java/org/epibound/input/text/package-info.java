/** The line-based formats: delimited text, JSON Lines and the edge lists of graph tools. */
@Internal
package org.epibound.input.text;

import org.epibound.model.Internal;
