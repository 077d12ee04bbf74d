/** The kernel's queues on the link that the UEs share. */
@NullMarked
package io.sluice.gateway.link;

import org.jspecify.annotations.NullMarked;
