/** The type of `host` in the tools that ship with Paddock. The sandbox strips types, so they need not import it. */
type ToolHost = import('../host/host-api').Host;
