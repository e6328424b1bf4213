local service = import 'service.libsonnet';

{
  namespace:: 'shop',
  services: {
    cart: service { name: 'cart', namespace: $.namespace, image: 'shop/cart:1.4' },
    web: service {
      name: 'web',
      namespace: $.namespace,
      image: 'shop/web:2.0',
      settings+: { CART_URL: 'http://%s.%s' % [$.services.cart.name, $.namespace] },
    },
  },
}
