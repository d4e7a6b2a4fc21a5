/**
 * The public Java API: {@link org.epibound.Epibound}, {@link org.epibound.Settings} and {@link
 * org.epibound.Result}, with the two exceptions of {@code org.epibound.model}. All other packages
 * are internal.
 */
package org.epibound;
