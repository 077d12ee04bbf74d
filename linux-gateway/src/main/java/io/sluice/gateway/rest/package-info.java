/** The routes by which a P-CSCF asks for bearers in the name of a UE. */
@NullMarked
package io.sluice.gateway.rest;

import org.jspecify.annotations.NullMarked;
