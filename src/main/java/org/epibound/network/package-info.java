/** A contact network as packed blocks in an RDD, and the routing of values between blocks. */
@Internal
package org.epibound.network;

import org.epibound.model.Internal;
