/** Who may use the REST interface. */
@NullMarked
package io.sluice.adapter.security;

import org.jspecify.annotations.NullMarked;
