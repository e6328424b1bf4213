replicas: 1
bytes: 1
banner: Hello
