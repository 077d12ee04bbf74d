package io.sluice.adapter.rest;

/**
 * What the routes need of the settings.
 *
 * @param maxBody in bytes
 * @param webhook whether events are to be delivered
 */
public record RestOptions(String pdfName, int maxBody, int maxComponents, int concurrentRequests, boolean webhook) {}
