/** The routes under /v1/sessions: bodies to requests, sessions to JSON, faults to problems. */
@NullMarked
package io.sluice.adapter.rest;

import org.jspecify.annotations.NullMarked;
