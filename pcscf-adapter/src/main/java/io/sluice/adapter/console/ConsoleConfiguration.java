package io.sluice.adapter.console;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The console. */
@Configuration(proxyBeanMethods = false)
@Import({ConsolePage.class, ConsoleFeed.class})
public class ConsoleConfiguration {}
