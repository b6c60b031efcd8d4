package pluginhost

import "time"

// SetPauses changes the first pause before a restart, and how long a plugin may lie idle.
func (h *Host) SetPauses(first, idle time.Duration) { h.firstPause, h.idleTime = first, idle }
