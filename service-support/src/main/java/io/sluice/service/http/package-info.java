/** What the REST interfaces of the adapter and the gateway share. */
@NullMarked
package io.sluice.service.http;

import org.jspecify.annotations.NullMarked;
