/** The operator's routes: which sessions there are, and which GGSNs are connected. */
@NullMarked
package io.sluice.adapter.admin;

import org.jspecify.annotations.NullMarked;
