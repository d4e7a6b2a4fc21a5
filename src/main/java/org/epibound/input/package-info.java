/** Turns users' files and tables into validated contacts and people. */
@Internal
package org.epibound.input;

import org.epibound.model.Internal;
