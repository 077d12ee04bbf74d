/** The gateway's nftables table: its fixed rules, and the elements that each bearer adds. */
@NullMarked
package io.sluice.gateway.ruleset;

import org.jspecify.annotations.NullMarked;
