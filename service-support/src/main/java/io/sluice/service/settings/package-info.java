/** Where settings come from, and which of their names Sluice knows. */
@NullMarked
package io.sluice.service.settings;

import org.jspecify.annotations.NullMarked;
