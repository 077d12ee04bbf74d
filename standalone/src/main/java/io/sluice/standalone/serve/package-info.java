/** Both services and an embedded Redis in one process. */
@NullMarked
package io.sluice.standalone.serve;

import org.jspecify.annotations.NullMarked;
