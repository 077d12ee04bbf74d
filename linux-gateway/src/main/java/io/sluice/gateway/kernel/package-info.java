/** Calls into Linux: libnftables to change the ruleset, and netlink to read it. */
@NullMarked
package io.sluice.gateway.kernel;

import org.jspecify.annotations.NullMarked;
