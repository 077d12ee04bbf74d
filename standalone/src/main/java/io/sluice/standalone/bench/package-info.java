/** Measures Sluice beside its floor: bare Redis and bare Spring Boot, in the same run. */
@NullMarked
package io.sluice.standalone.bench;

import org.jspecify.annotations.NullMarked;
