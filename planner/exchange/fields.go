package exchange

// Fields lists what a column can be read as, for a menu.
func Fields() []Field {
	return []Field{"name", "duration", "predecessors", "resources", "start", "finish", Ignore}
}
