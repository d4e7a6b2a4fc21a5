/** Waiting times, the disease and its kernels. No Spark. Only the exceptions are public API. */
@Internal
package org.epibound.model;
