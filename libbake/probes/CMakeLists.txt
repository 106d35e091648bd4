bake_module(probes PUBLIC bake_transport)
