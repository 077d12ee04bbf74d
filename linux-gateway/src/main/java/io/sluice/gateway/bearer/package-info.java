/** PDP contexts: which ones a session needs, their way into the kernel, and their record on disk. */
@NullMarked
package io.sluice.gateway.bearer;

import org.jspecify.annotations.NullMarked;
