include $(BR2_EXTERNAL_BRACKISH_PATH)/package/brackish/brackish.mk
