-- Takes or renews a lease. KEYS[1] the lease; ARGV[1] who wants it; ARGV[2] for how many milliseconds.
local holder = redis.call('GET', KEYS[1])
if holder and holder ~= ARGV[1] then
  return 0
end
write('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1
