/** The record of each call in a network: making it, once, when the call ends. */
@NullMarked
package io.sluice.adapter.records;

import org.jspecify.annotations.NullMarked;
