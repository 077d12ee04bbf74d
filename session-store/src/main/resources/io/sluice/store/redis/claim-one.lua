-- Takes one session from a sorted set as claim.lua does, if it is due, and returns the session. Otherwise returns nil.
-- KEYS[1] the set; KEYS[2] the session. ARGV[1] now; ARGV[2] the end of the lease; ARGV[3] the session's member.
local due = redis.call('ZSCORE', KEYS[1], ARGV[3])
if not due or tonumber(due) > tonumber(ARGV[1]) then
  return false
end
write('ZADD', KEYS[1], ARGV[2], ARGV[3])
return redis.call('GET', KEYS[2])
