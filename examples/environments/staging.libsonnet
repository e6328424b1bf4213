{
  namespace: 'shop-staging',
  services+: {
    web+: { image: 'shop/web:2.1-rc1', settings+: { LOG_LEVEL: 'debug' } },
  },
}
