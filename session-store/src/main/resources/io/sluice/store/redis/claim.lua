-- Takes due members of a sorted set by putting them off, so that they come due again if the taker dies.
-- KEYS[1] the set; ARGV[1] now; ARGV[2] the end of the lease; ARGV[3] how many at most.
-- Returns each member taken, followed by the time it was due.
local due = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', ARGV[1], 'WITHSCORES', 'LIMIT', 0, ARGV[3])
if #due > 0 then
  local leases = {}
  for i = 1, #due, 2 do
    leases[i], leases[i + 1] = ARGV[2], due[i]
  end
  write('ZADD', KEYS[1], unpack(leases))
end
return due
