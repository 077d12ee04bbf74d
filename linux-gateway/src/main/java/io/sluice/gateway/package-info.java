/** The enforcement point of TS 29.207 (4.3.1, 5.1.5, 5.1.6), with the Linux kernel as its user plane. */
@NullMarked
package io.sluice.gateway;

import org.jspecify.annotations.NullMarked;
