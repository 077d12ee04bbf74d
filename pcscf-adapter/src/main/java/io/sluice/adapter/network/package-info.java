/** Asks each network's gateway for the bearers that its calls want. */
@NullMarked
package io.sluice.adapter.network;

import org.jspecify.annotations.NullMarked;
