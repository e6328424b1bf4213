namePrefix: eu-
configMapGenerator:
  - name: prices
    literals: [currency=EUR, vat=0.2]
