{ a: unknown }
