package io.sluice.gateway.bearer;

import io.sluice.ggsn.ContextSnapshot;
import java.net.InetAddress;

/** A context as the journal keeps it: the session that it serves, its UE, and what is enforced. */
record StoredBearer(String session, InetAddress ue, ContextSnapshot context) {}
