/** Measures Sluice against baselines from the same run: bare Redis and bare Spring Boot. */
@NullMarked
package io.sluice.standalone.bench;

import org.jspecify.annotations.NullMarked;
