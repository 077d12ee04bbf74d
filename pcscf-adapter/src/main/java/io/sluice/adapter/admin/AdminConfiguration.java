package io.sluice.adapter.admin;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The admin routes. */
@Configuration(proxyBeanMethods = false)
@Import({SessionFinder.class, AdminRoutes.class})
public class AdminConfiguration {}
