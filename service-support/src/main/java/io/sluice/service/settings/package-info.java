/** The names of the settings, and those that Sluice does not know. */
@NullMarked
package io.sluice.service.settings;

import org.jspecify.annotations.NullMarked;
