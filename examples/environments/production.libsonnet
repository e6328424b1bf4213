{
  services+: {
    cart+: { replicas: 3 },
    web+: { replicas: 2 * $.services.cart.replicas },
  },
}
