-- Sets a key unless it exists, and returns its value. KEYS[1] the key; ARGV[1] the value to set.
write('SETNX', KEYS[1], ARGV[1])
return redis.call('GET', KEYS[1])
